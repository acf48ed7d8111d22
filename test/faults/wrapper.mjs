// node wrapper.mjs FAULT: serves modern on the line protocol, with that fault's alteration.

import { serve } from '../../dist/parity/subjects/serve.js';
import { openLocalSubject } from '../../dist/subjects/open.js';
import { altered } from './altered.mjs';
import { faultNamed } from './catalogue/index.mjs';

const { alteration } = faultNamed(process.argv[2]);
const modern = await openLocalSubject('modern');
await serve(alteration ? altered(modern, alteration) : modern, process.stdin, process.stdout);
