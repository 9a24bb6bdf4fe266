// This folder stands in for the parts of Node that the compiler and the type service use.
export { Buffer } from 'buffer'

export const process = { cwd: () => '/', platform: 'browser', env: {}, versions: {} }
