export const Device = Object.freeze({ cpu: -1, gpu: 0 });

export function device_name(device: number): string {
  return device === Device.cpu ? 'cytnx device: CPU' : `cytnx device: GPU-id:${device}`;
}
