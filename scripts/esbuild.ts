// Writes dist/esbuild/, with which `/register` transpiles in a project that has no esbuild.
// It is esbuild-wasm's build for Node with the binary compressed, which installs 3 MB in place of 14.
import { cpSync, readFileSync, writeFileSync } from 'node:fs'
import { brotliCompressSync, constants } from 'node:zlib'

const FROM = 'node_modules/esbuild-wasm'
const TO = 'dist/esbuild'

for (const name of ['LICENSE.md', 'bin/esbuild', 'lib/main.js', 'wasm_exec.js']) {
  cpSync(`${FROM}/${name}`, `${TO}/${name}`)
}
writeFileSync(`${TO}/package.json`, '{ "type": "commonjs" }\n')

// A higher quality saves 3%, and takes four times as long.
const params = { [constants.BROTLI_PARAM_QUALITY]: 5, [constants.BROTLI_PARAM_LGWIN]: 24 }
const binary = readFileSync(`${FROM}/esbuild.wasm`)
writeFileSync(`${TO}/esbuild.wasm.br`, brotliCompressSync(binary, { params }))

const READ = 'fs.readFileSync(process.argv[2])'
const DECOMPRESS = 'require("zlib").brotliDecompressSync(fs.readFileSync(process.argv[2] + ".br"))'
const launcher = readFileSync(`${FROM}/wasm_exec_node.js`, 'utf8')
if (!launcher.includes(READ)) {
  throw new Error(`${FROM}/wasm_exec_node.js no longer has ${READ}. Update scripts/esbuild.ts.`)
}
writeFileSync(`${TO}/wasm_exec_node.js`, launcher.replace(READ, DECOMPRESS))
