/** Installs what the full tier lacks. What cannot be installed is named, and fails the run: no test is skipped. */
import { execSync } from 'node:child_process';
import { installWithApt } from './apt.js';
import { TOOLS, TOOL_FOLDER } from './tools.js';

const INSTALLERS = {
  debian: installWithApt,
  npm: (packages) =>
    execSync(`npm install --prefix "${TOOL_FOLDER}" --no-audit --no-fund ${packages.join(' ')}`, { stdio: 'inherit' }),
};

const lacking = TOOLS.filter(({ isThere }) => !isThere());
for (const [source, install] of Object.entries(INSTALLERS)) {
  const packages = lacking.flatMap((tool) => tool[source] ?? []);
  try {
    if (packages.length > 0) install(packages);
  } catch (error) {
    console.error(`Installing ${packages.join(', ')} failed: ${error.message}`);
  }
}

const missing = lacking.filter(({ isThere }) => !isThere());
if (missing.length > 0) {
  const lines = missing.map(({ name, debian, npm }) => `  ${name} (${npm ? `npm: ${npm}` : `Debian: ${debian}`})`);
  console.error(`The full tier of tests needs these. Install them, and run it again.\n${lines.join('\n')}`);
  process.exitCode = 1;
}
