/** TypeScript's API, with operators. Name it as the `compiler` of ts-node or ts-jest. */
declare const compiler: any

export = compiler
