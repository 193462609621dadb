import type { Command } from 'commander';
import { causeOf } from '../errors.ts';
import { deviceStringOf, parseDevice } from '../sdr/device-name.ts';
import type { BackendName, DeviceAddress } from '../sdr/protocol.ts';
import { DEFAULT_TIMEOUT_S, findRadios } from '../sdr/radio.ts';
import { formatTable } from './table.ts';

interface Search {
  readonly backend: BackendName;
  readonly devices: readonly { device: string; backend: BackendName; label: string }[];
  readonly problem?: string;
}

const TITLES: Readonly<Record<BackendName, string>> = { sim: 'built in', soapy: 'SoapySDR', uhd: 'UHD' };

async function search({ backend, args }: DeviceAddress): Promise<Search> {
  try {
    const radios = await findRadios({ backend, args }, DEFAULT_TIMEOUT_S);
    const devices = radios.map((radio) => ({
      device: deviceStringOf(backend, radio),
      backend,
      label: radio.label ?? radio.product ?? radio.name ?? '',
    }));
    return { backend, devices };
  } catch (error) {
    return { backend, devices: [], problem: causeOf(error) };
  }
}

async function list(device: string | undefined, { json }: { json?: boolean }): Promise<void> {
  const everywhere = (Object.keys(TITLES) as BackendName[]).map((backend) => ({ backend, args: '' }));
  const searches: Search[] = [];
  // In turn, because both libraries may want the same USB device.
  for (const address of device === undefined ? everywhere : [parseDevice(device)])
    searches.push(await search(address));
  const devices = searches.flatMap((found) => found.devices);
  const problems = searches.flatMap(({ backend, problem }) => (problem ? { backend, message: problem } : []));
  if (problems.length === searches.length) throw new Error(problems[0].message);
  for (const { backend, message } of problems)
    console.error(`warning: ${TITLES[backend]} was not searched: ${message}`);
  const rows = devices.map(({ device, backend, label }) => [device, TITLES[backend], label]);
  if (json) console.log(JSON.stringify({ version: 1, devices, problems }, null, 2));
  else
    console.log(rows.length > 0 ? formatTable(['Device', 'Through', 'Label'], rows) : 'No radio was found.');
}

export function register(command: Command): void {
  command
    .argument(
      '[device]',
      'look only for this, such as addr=192.168.10.2 (default: USB and the local network)',
    )
    .option('--json', 'print JSON')
    .action(list);
}
