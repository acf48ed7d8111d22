/// <reference lib="esnext.disposable" preserve="true" />
export type {
  AllocationEvent,
  CallEvent,
  CallSummary,
  DeviceSummary,
  MoveEvent,
  ProfileEvent,
  Traffic,
  VariableInfo,
} from './events.js';
export { type Description, probe, registerClass, registerObject, timed } from './hooks.js';
export {
  type Profile,
  type ProfileOptions,
  profile,
  type RunningProfile,
  span,
  startProfile,
} from './profile.js';
