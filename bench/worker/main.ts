// The entry point of a subject's process.
import { offer } from '../../support/remote.js';
import { service } from './service.js';

offer(service);
// A terminal sends Ctrl-C here too. The runner decides when to stop.
process.on('SIGINT', () => {});
