import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { Readable } from 'node:stream';
import t from 'tap';
import { readCsv, readJsonl, readLines } from '#src/index.js';

const bytes = () => Readable.from([Buffer.from('1\n'), Buffer.from('2\n')], { objectMode: false });

t.test('a stream of bytes can be read once', async (t) => {
  for (const read of [readCsv, readLines, readJsonl]) {
    for (const stream of [bytes(), Readable.toWeb(bytes())]) {
      const first = read(stream).toArray();
      await t.rejects(read(stream).toArray(), { code: 'SOURCE_CONSUMED' }, 'while it is being read');
      t.equal((await first).length, read === readCsv ? 1 : 2);
      await t.rejects(read(stream).toArray(), { code: 'SOURCE_CONSUMED' }, 'afterwards');
    }
  }
  const drained = bytes();
  await drained.toArray();
  await t.rejects(readLines(drained).toArray(), { code: 'SOURCE_CONSUMED' });
});

t.test('a server can answer a request whose body is bad', async (t) => {
  const server = createServer(async (incoming, response) => {
    const outcome = await readCsv(incoming)
      .toArray()
      .then(
        ({ length }) => String(length),
        ({ code }) => code,
      );
    server.emit('outcome', outcome);
    response.writeHead(outcome === 'BAD_ROW' ? 400 : 200).end(outcome);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => server.close().closeAllConnections());
  const post = () => request({ host: '127.0.0.1', port: server.address().port, method: 'POST' }).on('error', () => {});
  const answer = async (body) => {
    const [response] = await once(post().end(body), 'response');
    return [response.statusCode, (await response.toArray()).join('')];
  };
  t.strictSame(await answer(`a,b\n1,2\n3\n${'4,5\n'.repeat(2e6)}`), [400, 'BAD_ROW']);
  t.strictSame(await answer('a,b\n1,2\n'), [200, '1']);
  const cut = post();
  cut.write('a,b\n1,2\n');
  await once(server, 'request');
  cut.destroy();
  t.strictSame(await once(server, 'outcome'), ['ECONNRESET'], 'a body that is cut short is no whole one');
});
