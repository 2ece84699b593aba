import { createHash } from 'node:crypto';

/** Leaves room for a prefix and an extension within the usual limit of 255. */
const MOST_BYTES = 200;
/** Windows takes these for devices, with any extension. */
const DEVICE = /^(con|prn|aux|nul|(com|lpt)[\d¹²³]) *(\.|$)/i;

function percentEncoded(character: string): string {
  return [...Buffer.from(character)]
    .map((byte) => `%${byte.toString(16).padStart(2, '0').toUpperCase()}`)
    .join('');
}

/** A user's name as the stem of a file name: whatever could mean a path, or upset a file system, is percent-encoded. */
export function safeFileName(name: string): string {
  const encoded = name.replace(/^\.|[^\p{L}\p{N} ._-]/gu, percentEncoded);
  const safe = DEVICE.test(encoded) ? percentEncoded(encoded[0]) + encoded.slice(1) : encoded;
  if (Buffer.byteLength(safe) <= MOST_BYTES) return safe;
  const start = Array.from(safe).slice(0, 40).join('');
  return `${start}-${createHash('sha256').update(name).digest('hex').slice(0, 12)}`;
}

/** Windows also drops a dot or space at the very end. */
export function safeFolderName(name: string): string {
  return safeFileName(name).replace(/[. ]$/, percentEncoded);
}

/** Stems that stay apart where letter case does not count. One that is `reserved` is given only to that very name. */
export function distinctFileNames(names: readonly string[], reserved: readonly string[] = []): string[] {
  const folded = (stem: string): string => stem.normalize().toUpperCase().toLowerCase();
  const stems = names.map(safeFileName);
  const wanted = new Set(stems.map(folded));
  const taken = new Set(reserved.map(folded));
  return stems.map((stem) => {
    if (reserved.includes(stem)) return stem;
    let free = stem;
    for (let copy = 2; taken.has(folded(free)) || (free !== stem && wanted.has(folded(free))); copy++)
      free = `${stem}-${copy}`;
    taken.add(folded(free));
    return free;
  });
}
