/** Where a Redis server is. */
import { InputError } from '../../errors.ts';

export interface RedisAddress {
  /** With no name or password, for messages. */
  readonly shown: string;
  readonly options: {
    readonly host: string;
    readonly port: number;
    readonly db: number;
    readonly username?: string;
    readonly password?: string;
    readonly tls?: object;
  };
}

const DEFAULT_PORT = 6379;

function decoded(text: string): string | undefined {
  try {
    return decodeURIComponent(text) || undefined;
  } catch {
    return text;
  }
}

/** No message repeats any of `text`: a password could be anywhere in a faulty one. */
export function parseRedisAddress(text: string): RedisAddress {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const isRedis = url?.protocol === 'redis:' || url?.protocol === 'rediss:';
  if (!url?.hostname || !isRedis || !/^\/?\d{0,5}$/.test(url.pathname) || url.search || url.hash) {
    throw new InputError(
      '--queue takes redis://[[user]:password@]host[:port][/database], or rediss:// for TLS\n' +
        '    In a password, write / as %2F, # as %23 and ? as %3F, or give it in SKYWAVE_REDIS_PASSWORD.',
    );
  }
  const [port, db] = [Number(url.port || DEFAULT_PORT), Number(url.pathname.slice(1))];
  return {
    shown: `${url.protocol}//${url.hostname}:${port}${db ? `/${db}` : ''}`,
    options: {
      host: url.hostname.replace(/^\[(.*)\]$/, '$1'),
      port,
      db,
      username: decoded(url.username),
      password: decoded(url.password) ?? (process.env.SKYWAVE_REDIS_PASSWORD || undefined),
      tls: url.protocol === 'rediss:' ? {} : undefined,
    },
  };
}
