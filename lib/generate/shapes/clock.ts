/** Makes `Date` take the present time from `now`. Returns the function that undoes this. */
export function replaceClock(now: () => number): () => void {
  const [real, realNow] = [Date, Date.now]
  real.now = now
  globalThis.Date = new Proxy(real, {
    construct: (type, args, heir) => Reflect.construct(type, args.length > 0 ? args : [now()], heir) as object,
    apply: (type) => String(new type(now())),
  })
  return () => void (globalThis.Date = Object.assign(real, { now: realNow }))
}

/** Calls `hear` whenever the clock is read, until the function that it returns is called. */
export function watchClock(hear: () => void): () => void {
  const { now } = Date
  return replaceClock(() => (hear(), now()))
}
