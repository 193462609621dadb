/** Who may ask. A flowgraph can load code, so whoever can use this server can act as the user. */
import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { HttpError } from './http-error.ts';

/** Any port, so that a tunnel may forward another. A rebound DNS name is none of these. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

export const SAFETY_HEADERS = {
  'Content-Security-Policy': [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "style-src-attr 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; '),
  'Cache-Control': 'no-store',
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
};

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** The token is in no cookie, since a browser would send that to every other port of this machine. */
export function checkRequest({ headers }: IncomingMessage, query: URLSearchParams, token: string): void {
  if (!LOOPBACK_HOST.test(headers.host ?? '')) {
    throw new HttpError(403, 'The workbench answers only as 127.0.0.1 or localhost.');
  }
  if (headers.origin !== undefined && headers.origin !== `http://${headers.host}`) {
    throw new HttpError(403, 'The workbench answers only its own page.');
  }
  const given = headers.authorization?.replace(/^Bearer /, '') ?? query.get('token') ?? '';
  if (!timingSafeEqual(digest(given), digest(token))) {
    throw new HttpError(401, 'Open the whole address that "skywave serve" printed, with its token.');
  }
}
