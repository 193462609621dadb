// npm runs this in a checkout, before packing, and twice in its own clone when it installs from a git URL.
// It is JavaScript because no development dependency may be there yet.
import { execSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { join } from 'node:path';

const { env } = process;
const here = realpathSync('.');

/**
 * For `npm install -g GIT_URL`, npm means to install the clone's dependencies, but does that globally too: it
 * installs none, and puts a link to the clone, which it will delete, where it is about to unpack the package.
 * Other packages being unpacked there would lose files. `bundleDependencies` prevents that, as npm then
 * unpacks this package before them.
 */
function undoGlobalLink() {
  const { name } = JSON.parse(readFileSync('package.json', 'utf8'));
  const lib = process.platform === 'win32' ? '' : 'lib';
  const target = join(env.npm_config_global_prefix ?? '', lib, 'node_modules', name);
  if (!existsSync(target) || !lstatSync(target).isSymbolicLink() || realpathSync(target) !== here) return;
  rmSync(target);
  mkdirSync(target);
}

const isFirstVisitToClone =
  env._PACOTE_NO_PREPARE_ && realpathSync(env.npm_config_local_prefix ?? '.') === here;
if (isFirstVisitToClone) {
  undoGlobalLink();
} else {
  const npm = (command) => execSync(`npm ${command}`, { stdio: ['ignore', process.stderr, 'inherit'] });
  if (!existsSync('node_modules/assemblyscript')) {
    npm('ci --global=false --location=project --prefix . --include=dev --include=optional --ignore-scripts');
  }
  npm('run build --global=false --location=project --prefix .');
}
