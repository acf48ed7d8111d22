const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice('[object '.length, -1);

const isBuffer = (value: unknown): value is ArrayBufferLike => /^(Shared)?ArrayBuffer$/.test(tagOf(value));

/** The bytes of a file that is held in memory, not copied. It goes by tags, since test runners have realms of their own. */
export function sourceBytes(source: unknown): Uint8Array | undefined {
  if (isBuffer(source)) return source.byteLength === 0 ? new Uint8Array(0) : new Uint8Array(source);
  if (!ArrayBuffer.isView(source) || !/^(Uint8Array|DataView)$/.test(tagOf(source))) return undefined;
  // A buffer that was transferred has no bytes, and allows no new view.
  if (source.buffer.byteLength === 0) return new Uint8Array(0);
  return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
}
