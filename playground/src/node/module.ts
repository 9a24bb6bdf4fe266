import { readFileSync } from './fs.js'

const resolve = (request: string) => `/node_modules/${request}`

/** Only manifests are ever required. */
export const createRequire = () =>
  Object.assign((request: string) => JSON.parse(String(readFileSync(resolve(request), 'utf8'))), {
    resolve,
  })
