import formula from './index.js'

const plugin: typeof formula.rollup = formula.rollup
export default plugin
