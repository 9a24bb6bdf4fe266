export { pauseOn, type Pause } from '../runtime/pause.js'
export { inspectType, type InspectTypeOptions } from './inspect-type.js'
