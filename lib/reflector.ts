// A test's process runs this to read its types, since the helpers are synchronous and a runner may not load the compiler.
import { reflectFile } from './testing/reflector/reflect-file.js'

process.stdout.write(JSON.stringify(reflectFile(process.argv[2])))
