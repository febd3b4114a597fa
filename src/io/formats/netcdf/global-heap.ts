import { startsWith, viewOf } from '../bytes.js';
import { damaged } from './variable.js';

const SIGNATURE = 'GCOL\x01';
/** Of a heap, and of each object in it. The size is in its second half. */
const HEADER_BYTES = 16;

/**
 * HDF5 keeps strings in heaps that have no checksum, and its library loops for ever on one in which an object takes no
 * room. Nothing can stop it then, so the heaps are walked first.
 */
export function requireSoundHeaps(bytes: Uint8Array): void {
  const view = viewOf(bytes);
  const wordAt = (place: number): number => view.getUint32(place, true);
  // Heaps that do not overlap have no more objects than this.
  let objectsLeft = bytes.length / HEADER_BYTES;
  const first = SIGNATURE.charCodeAt(0);
  for (let start = bytes.indexOf(first); start >= 0; start = bytes.indexOf(first, start + 1)) {
    if (bytes[start + 4] !== 1 || start + HEADER_BYTES > bytes.length) continue;
    // Data may hold the signature by chance, but not with the zeros that follow it.
    const isHeap =
      startsWith(bytes.subarray(start), SIGNATURE) && (wordAt(start + 4) === 1 || wordAt(start + 12) === 0);
    const end = isHeap ? Math.min(bytes.length, start + wordAt(start + 8)) : start;
    for (let place = start + HEADER_BYTES; place + HEADER_BYTES <= end;) {
      const [isFreeSpace, size] = [view.getUint16(place, true) === 0, wordAt(place + 8)];
      const room = isFreeSpace ? size : HEADER_BYTES + 8 * Math.ceil(size / 8);
      if (room < HEADER_BYTES || room > wordAt(start + 8) || objectsLeft-- < 0) {
        throw damaged(`its heap of strings is broken at byte ${place}`);
      }
      place += room;
    }
  }
}
