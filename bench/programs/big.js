import Big from 'big.js'

export function run() {
  let balance = new Big('1000.25')
  for (let i = 1; i <= 400; i++) {
    balance = balance.times('1.0025').plus(new Big(i).div(7)).minus('0.35').round(12)
  }
  return balance.sqrt().toFixed(10)
}
