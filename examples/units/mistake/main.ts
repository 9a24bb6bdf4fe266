'use operator overloading'
import { metres, seconds } from '../dist/index.js'

// This file is meant not to compile.
console.log(metres(100) + seconds(8))
