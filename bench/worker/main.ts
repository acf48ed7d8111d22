// The entry point of a subject's process.
import { messageOf } from '../../support/message-of.js';
import type { Reply, Request } from './protocol.js';
import { service } from './service.js';

function answer(request: Request): Promise<unknown> {
  switch (request.name) {
    case 'prepare':
      return service.prepare(request.argument);
    case 'round':
      return service.round(request.argument);
    case 'footprints':
      return service.footprints(request.argument);
  }
}

const reply = (message: Reply<unknown>): unknown => process.connected && process.send?.(message, () => {});

process.on('message', (request: Request) =>
  answer(request).then(
    (value) => reply({ value }),
    (error) => reply({ error: messageOf(error) }),
  ),
);
process.on('disconnect', () => process.exit());
// A terminal sends Ctrl-C here too. The runner decides when to stop.
process.on('SIGINT', () => {});
