import { run } from './run';

// Setting the code, where `process.exit` would cut piped output short.
void run(process.argv.slice(2), process).then((code) => {
  process.exitCode = code;
});
