import { PassThrough, Readable } from 'node:stream';
import { readMapping } from './readInput';

const read = (text: string) =>
  readMapping(
    { files: [], mappingFile: '-' },
    { stdin: Readable.from([Buffer.from(text)]), stdout: new PassThrough(), stderr: new PassThrough() }
  );

test('a comment that is never closed is named as the fault of a mapping', async () => {
  await expect(read('{ /* a */\n/* b\n"itemField": "x" }')).rejects.toThrow('/* in line 2 is never closed');
  await expect(read('{ /* a */ "itemField" }')).rejects.not.toThrow('never closed');
});
