export interface GpuStatistics {
  liveBuffers: number;
  liveBytes: number;
  /** Compute shaders launched. */
  dispatches: number;
  /** Times the caller waited for the device. */
  roundTrips: number;
  bytesUploaded: number;
  bytesDownloaded: number;
}

export const counters: GpuStatistics = {
  liveBuffers: 0,
  liveBytes: 0,
  dispatches: 0,
  roundTrips: 0,
  bytesUploaded: 0,
  bytesDownloaded: 0,
};

/** The counts so far in this thread. Asking does not open the device. */
export function gpuStatistics(): GpuStatistics {
  return { ...counters };
}
