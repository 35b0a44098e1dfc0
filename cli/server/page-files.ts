import { readFile, realpath } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { extname, join, sep } from 'node:path';
import { ownUrl } from './guards.ts';

const PLAIN_TEXT = 'text/plain; charset=utf-8';

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json',
  '.webmanifest': 'application/manifest+json',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
};

const HEADERS = {
  // Cross-origin isolation also gives the worker its finest timer.
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Content-Security-Policy':
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'",
  // The page's address holds the token.
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-cache',
};

/** null for anything but a file that is inside `pageDir` once links are followed. */
async function readInside(pageDir: string, urlPath: string): Promise<Buffer | null> {
  try {
    const folder = await realpath(pageDir);
    const file = await realpath(join(folder, decodeURIComponent(urlPath)));
    return file.startsWith(folder + sep) ? await readFile(file) : null;
  } catch {
    return null;
  }
}

/** The page's files hold no secret, so they need no token. */
export async function servePage(
  pageDir: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const send = (status: number, body: string | Buffer, type = PLAIN_TEXT) =>
    void response.writeHead(status, { ...HEADERS, 'Content-Type': type }).end(body);

  const url = ownUrl(request);
  if (!url) return send(403, 'Use the address that uascope printed.\n');
  if (request.method !== 'GET' && request.method !== 'HEAD') {
    response.setHeader('Allow', 'GET, HEAD');
    return send(405, 'Only GET and HEAD are served.\n');
  }
  const isIndex = url.pathname === '/';
  const path = isIndex ? '/index.html' : url.pathname;
  const body = await readInside(pageDir, path);
  if (!body) return send(404, isIndex ? 'The page is not built. Run: npm run build\n' : 'Not found.\n');
  return send(200, body, CONTENT_TYPES[extname(path)] ?? 'application/octet-stream');
}
