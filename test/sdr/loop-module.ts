/** Builds the loopback module, for the tests and the benchmark. */
import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const beside = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

/** Whatever loads libSoapySDR or libuhd is run through this script. */
export const ISOLATED = beside('isolated.sh');

const PACKAGES = 'g++ libsoapysdr-dev uhd-soapysdr soapyremote-server soapysdr-module-remote dbus-daemon';
export const RIG_NEEDS = `a network namespace with iproute2, or one of ${PACKAGES}`;

export function hasRig(): boolean {
  const succeeds = (command: string, ...args: string[]): boolean => spawnSync(command, args).status === 0;
  return succeeds('dpkg', '-s', ...PACKAGES.split(' ')) && succeeds('sh', ISOLATED, 'true');
}

/** The folder is then what SOAPY_SDR_PLUGIN_PATH takes. */
export function buildLoopModule(folder: string): void {
  const flags = ['-std=c++17', '-O2', '-fcx-limited-range', '-shared', '-fPIC'];
  execFileSync('g++', [...flags, beside('loop-module.cpp'), '-o', join(folder, 'loop.so'), '-lSoapySDR']);
}
