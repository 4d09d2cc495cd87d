import { serve } from './worker/serve.js'

serve(process.argv.slice(2))
