// Usage: npm run bench [-- <part>...]
import { cpus } from 'node:os'
import { command, reflection } from './command.js'
import { generation } from './generation.js'
import { guidance } from './guidance.js'
import { packages, reruns, typia } from './packages.js'
import { scaling } from './scaling.js'
import { seeding } from './seeding.js'
import { shrinking } from './shrinking.js'
import { zodSchemas } from './zod.js'

const offline = { generation, command, reflection, scaling, guidance, shrinking, zod: zodSchemas }
const parts: Record<string, () => unknown> = { ...offline, packages, reruns, typia, seeding }
const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(offline)
const unknown = wanted.find((name) => !Object.hasOwn(parts, name))
if (unknown) throw new Error(`There is no benchmark ${unknown}. Choose from: ${Object.keys(parts).join(', ')}.`)

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`)
for (const name of wanted) {
  console.log(`\n${name}`)
  await parts[name]()
}
