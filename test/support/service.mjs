import { offer, sendNews } from '../../dist/support/remote.js';
import { UsageError } from '../../dist/support/usage-error.js';

let resume;

offer({
  wait() {
    sendNews('waiting');
    return new Promise((resolve) => {
      resume = resolve;
    });
  },
  wake(value) {
    resume?.(value);
    return 'woken';
  },
  refuse() {
    throw new UsageError('Not like that.');
  },
  crash: () => new Promise(() => process.stderr.write('out of luck', () => process.exit(3))),
});
