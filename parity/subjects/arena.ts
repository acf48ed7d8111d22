// Arenas set up so that a slip in freeing or reuse changes a program's results, the same way on every run.
import type { Design } from '../../api/index.js';
import {
  arenaStorageFactory,
  Device,
  makeDesign,
  type StorageBase,
  type StorageFactory,
  Uint16,
} from '../../modern/node.js';
import { SubjectFault } from './subject.js';

const litter = 0x5aa5;
const mostNeighbours = 3;

function lanesOf(storage: StorageBase): Uint16Array {
  const lanes = storage.data?.();
  if (lanes instanceof Uint16Array) return lanes;
  throw new SubjectFault('a storage in the arena has no array');
}

/** An arena that starts each program full of litter, with blocks that come and go between the program's own. */
class WatchedArena {
  private factory: StorageFactory;
  private readonly neighbours: StorageBase[] = [];
  private made = 0;

  constructor(private readonly bytes: number) {
    this.factory = arenaStorageFactory(bytes);
    this.litterWhole();
  }

  readonly makeStorage: StorageFactory['makeStorage'] = (dtype, size, device, initial) => {
    this.made++;
    if (this.neighbours.length === mostNeighbours && !this.freeNeighbour((this.made + size) % mostNeighbours))
      throw new SubjectFault('a block of the arena was overwritten through another');
    const storage = this.factory.makeStorage(dtype, size, device, initial);
    this.neighbours.push(this.littered(2 * (1 + ((this.made * 23) % 70))));
    return storage;
  };

  /** Whether all its memory came back unharmed and in one piece. If not, the next program gets a new arena. */
  tidy(): boolean {
    if (this.made === 0) return true;
    this.made = 0;
    let unharmed = true;
    while (this.neighbours.length > 0) unharmed = this.freeNeighbour(0) && unharmed;
    if (this.litterWhole() && unharmed) return true;
    this.factory = arenaStorageFactory(this.bytes);
    this.litterWhole();
    return false;
  }

  private littered(bytes: number): StorageBase {
    const storage = this.factory.makeStorage(Uint16, bytes / 2, Device.cpu);
    lanesOf(storage).fill(litter);
    return storage;
  }

  /** False if the arena had no room, for it then makes an ordinary array with a buffer of just that size. */
  private litterWhole(): boolean {
    const whole = this.littered(this.bytes);
    const fitted = lanesOf(whole).buffer.byteLength > this.bytes;
    whole.dispose?.();
    return fitted;
  }

  private freeNeighbour(index: number): boolean {
    const [neighbour] = this.neighbours.splice(index, 1);
    const unharmed = lanesOf(neighbour).every((lane) => lane === litter);
    neighbour.dispose?.();
    return unharmed;
  }
}

/** Small storages go to an arena that a long program fills up, and the others to a roomy one. */
export function watchedArenas(): { storageFactory: StorageFactory; live_allocations(): number } {
  const [cramped, roomy] = [new WatchedArena(2 ** 11), new WatchedArena(2 ** 23)];
  return {
    storageFactory: {
      makeStorage: (dtype, size, device, initial) =>
        (size * dtype.bytes <= 2 ** 10 ? cramped : roomy).makeStorage(dtype, size, device, initial),
    },
    // Asked before and after each program.
    live_allocations: () => [cramped, roomy].filter((arena) => !arena.tidy()).length,
  };
}

export function arenaDesign(): Design {
  const { storageFactory, live_allocations } = watchedArenas();
  return { ...makeDesign({ storageFactory }), live_allocations };
}
