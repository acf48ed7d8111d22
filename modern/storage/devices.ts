import type { DeviceTable } from '../../api/index.js';
import { refusal } from '../core/call.js';
import { show } from '../core/show.js';
import type { Dtype } from '../dtype/dtype.js';
import type { Initial } from '../dtype/lanes.js';
import { CPU, CpuStorage } from './cpu-storage.js';
import type { StorageBase, StorageFactory } from './storage-base.js';

export const Device: DeviceTable = Object.freeze({ cpu: CPU, gpu: 0 });

export interface DeviceEntry {
  /** As `print` and errors show it. */
  readonly name: string;
  makeStorage(dtype: Dtype, size: number, initial?: Initial): StorageBase;
}

const devices = new Map<number, DeviceEntry>([
  [CPU, { name: 'CPU', makeStorage: (dtype, size, initial) => new CpuStorage(dtype, size, initial) }],
]);

export function registerDevice(device: number, entry: DeviceEntry): void {
  devices.set(device, entry);
}

export function deviceName(device: number): string {
  return devices.get(device)?.name ?? `device ${device}`;
}

/** Makes the library's own storages, on whichever devices the entry point has registered. */
export const defaultStorageFactory: StorageFactory = {
  makeStorage(dtype, size, device, initial) {
    const entry = devices.get(device);
    if (!entry) {
      const known = [...devices].map(([id, { name }]) => `${id} (${name})`);
      throw refusal(`there is no device ${show(device)}. The devices are ${known.join(', ')}.`);
    }
    return entry.makeStorage(dtype, size, initial);
  },
};
