import { connectHost } from '../host/host.ts';

export const host = connectHost();
export const { api } = host;
