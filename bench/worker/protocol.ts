import type { service } from './service.js';

export type Service = typeof service;

export type Request = {
  [Name in keyof Service]: { readonly name: Name; readonly argument: Parameters<Service[Name]>[0] };
}[keyof Service];

export type Reply<Value> = { readonly value: Value } | { readonly error: string };
