import { serve } from './fuzz/worker/serve.js'

serve(process.argv.slice(2))
