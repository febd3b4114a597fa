/** The last step of the build. */
import { writeFileSync } from 'node:fs';
import { caseJsonSchema } from '../../src/case/json-schema.js';
import { SCHEMA_FILE } from './package-root.js';

writeFileSync(SCHEMA_FILE, `${JSON.stringify(caseJsonSchema(), null, 1)}\n`);
