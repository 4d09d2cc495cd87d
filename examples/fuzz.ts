// The fuzzer as a script. Run it with `npm start`.
import { fuzzModules } from 'arbitype/node'

const report = await fuzzModules(['parcels.ts'], { cwd: import.meta.dirname, seed: 1, save: false })

for (const { name, status, calls, rejected, findings } of report.targets) {
  console.log(`${name}: ${status} (${calls} calls, ${rejected} rejected)`)
  for (const { severity, call, message, location } of findings) {
    console.log(`  ${severity}: ${call}\n    ${message}\n    at ${location}`)
  }
}
