import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { SOCKET_PATH, TOKEN_PARAMETER } from '../../worker/remote/protocol.ts';

export const LOOPBACK = '127.0.0.1';

/** The address asked for, or null if it is not ours: another site's name may resolve to loopback. */
export function ownUrl(request: IncomingMessage): URL | null {
  const own = [LOOPBACK, 'localhost']
    .map((name) => new URL(`http://${name}:${request.socket.localPort ?? 0}`))
    .find(({ host }) => host === request.headers.host);
  return own && request.url?.startsWith('/') ? new URL(own.origin + request.url) : null;
}

/** Hashing first gives equal lengths, so the time taken says nothing about the secret. */
function sameSecret(a: string, b: string): boolean {
  const digest = (text: string) => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(a), digest(b));
}

/** Any page may try to open a WebSocket to loopback; only ours, with the token, gets one. */
export function mayOpenSocket(request: IncomingMessage, token: string): boolean {
  const url = ownUrl(request);
  return (
    url?.pathname === SOCKET_PATH &&
    request.headers.origin === url.origin &&
    sameSecret(url.searchParams.get(TOKEN_PARAMETER) ?? '', token)
  );
}
