import { serve } from './fuzz/worker/main.js'

serve(process.argv.slice(2))
