'use operator overloading'
import { u8, u64 } from './word.js'

const registers = { a: u8(0xff), b: u8(0x96) }
registers.a++
console.log(`0xff, incremented  ${registers.a}`)
registers.a -= 2
console.log(`then minus 2       ${registers.a}`)
console.log(`0x96, inverted     ${~registers.b}`)
console.log(`0x96, rotated by 3 ${(registers.b << 3) | (registers.b >> 5)}`)

const bytesOf = (text: string) => new TextEncoder().encode(text)

function crc8(text: string) {
  let crc = u8(0)
  for (const byte of bytesOf(text)) {
    crc ^= byte
    // An object is always truthy, so the condition looks at the bits.
    for (let bit = 0; bit < 8; bit++) crc = (crc & 0x80).bits ? (crc << 1) ^ 0x07 : crc << 1
  }
  return crc
}

function fnv1a(text: string) {
  let hash = u64(0xcbf29ce484222325n)
  for (const byte of bytesOf(text)) hash = (hash ^ byte) * 0x100000001b3n
  return hash
}

console.log(`CRC-8 of 123456789 ${crc8('123456789')}`)
console.log(`FNV-1a of foobar   ${fnv1a('foobar')}`)
console.log(`64 bits, 0 - 1     ${u64(0) - 1}`)
