/** A fast 32-bit check against torn or lost writes. `start` chains one call to the last. */
export function checksum(bytes: Uint8Array, start = 1): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const whole = bytes.length - (bytes.length % 4);
  let sum = start | 0;
  for (let i = 0; i < whole; i += 4) sum = mixed(sum, view.getInt32(i, true));
  for (let i = whole; i < bytes.length; i++) sum = mixed(sum, bytes[i]);
  return mixed(sum, bytes.length);
}

/** One-to-one in each argument, so a change to any one word always shows. */
function mixed(sum: number, word: number): number {
  return Math.imul(((sum << 13) | (sum >>> 19)) ^ word, 0x9e3779b1);
}
