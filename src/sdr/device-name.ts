/** Device strings as users of SoapySDR and UHD write them, and the library that each is meant for. */
import { InputError } from '../errors.ts';
import type { BackendName, DeviceAddress, FoundRadio } from './protocol.ts';

export const SIMULATED_DEVICE = 'sim';

/** The keys that narrow a search. With none of them, a library opens whichever radio it finds. */
const NAMING_KEYS = {
  soapy: /^(driver|serial|remote)$/,
  uhd: /^(type|driver|serial|name|product|(resource|addr|mgmt_addr)\d*)$/,
};

const ADVICE =
  'Write it like "driver=lime" for SoapySDR, "type=b200" or "addr=192.168.10.2" for UHD, or "sim". ' +
  '"skywave devices" lists the radios.';

export function parseArgs(args: string): Record<string, string> {
  const pairs = args.split(',').map((pair) => {
    const [key, ...value] = pair.split('=');
    return [key.trim(), value.join('=').trim()];
  });
  return Object.fromEntries(pairs.filter(([key]) => key !== ''));
}

export function formatArgs(args: Readonly<Record<string, string>>): string {
  return Object.entries(args)
    .map((pair) => pair.join('='))
    .join(',');
}

function backendFor({ type, driver, remote }: Readonly<Record<string, string>>): 'soapy' | 'uhd' {
  if (type === 'soapy') return 'uhd';
  return remote || (driver && driver !== 'uhd') ? 'soapy' : 'uhd';
}

export function parseDevice(device: string): DeviceAddress {
  const [, prefix, text = ''] = device.trim().match(/^(?:(soapy|uhd):)?(.*)$/s) ?? [];
  const args = parseArgs(text);
  if (!prefix && args[SIMULATED_DEVICE] === '') {
    delete args[SIMULATED_DEVICE];
    return { backend: 'sim', args: formatArgs(args) };
  }
  const backend = (prefix as 'soapy' | 'uhd' | undefined) ?? backendFor(args);
  // SoapySDR's driver for USRPs loses sample counts on errors, so they go to UHD itself.
  if (backend === 'uhd' && args.driver === 'uhd') delete args.driver;
  const isNamed = Object.entries(args).some(
    ([key, value]) => NAMING_KEYS[backend].test(key) && value !== '' && `${key}=${value}` !== 'type=soapy',
  );
  if (!isNamed) throw new InputError(`the device "${device}" does not say which radio to open. ${ADVICE}`);
  return { backend, args: formatArgs(args) };
}

/** The device string that opens a radio that a search has found. */
export function deviceStringOf(backend: BackendName, radio: FoundRadio): string {
  if (backend === 'sim') return SIMULATED_DEVICE;
  const args = Object.fromEntries(
    Object.entries(radio).filter(([key, value]) => key !== 'label' && value !== '' && !value.includes(',')),
  );
  return `${backendFor(args) === backend ? '' : `${backend}:`}${formatArgs(args)}`;
}
