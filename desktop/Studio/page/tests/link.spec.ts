import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { expect, type WebSocketRoute } from '@playwright/test';
import { start, startStudio } from './armctl';
import { Studio, test } from './studio';

/** Stands for the cable to a board: it can be pulled, and it keeps what was sent since it was last plugged in. */
async function cableTo(boardPort: number) {
  let plugged = true, ends: Socket[] = [], sent = '';
  const relay = createServer(host => {
    if (!plugged) return void host.destroy();
    const board = connect(boardPort, '127.0.0.1');
    ends = [host, board].map(end => end.setNoDelay().on('error', () => end.destroy()));
    host.on('data', bytes => (sent += bytes.toString('latin1'))).on('close', () => board.destroy()).pipe(board).pipe(host);
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  const pull = () => {
    [plugged, sent] = [false, ''];
    ends.forEach(end => end.destroy());
  };
  return { port: (relay.address() as AddressInfo).port, pull, plug: () => (plugged = true), sent: () => sent, close: () => relay.close() };
}

test('says when the cable is pulled, and reconnects without moving anything', async ({ studio, page }) => {
  const board = await start(/tcp:(\d+) /, 'sim', 'desk-arm', '--tcp', '0'), cable = await cableTo(Number(board.address));
  let server;
  try {
    server = await startStudio('--port', `tcp:${cable.port}`);
    await page.goto(server.address);
    await studio.home();
    await studio.runProgram('G1 Z40 F30\nG0 Y50\n');
    await studio.axis('Z').toBeLessThan(160);

    cable.pull();
    await expect(studio.notice('Link lost')).toBeVisible();
    await expect(studio.button('Home')).toBeDisabled();
    await page.keyboard.press('Escape');
    await expect(studio.notice('Stop could not be sent')).toBeVisible();
    cable.plug();
    await studio.isIn('Idle');
    await expect(studio.notice('Link lost')).toBeHidden();
    await expect(studio.field('Progress')).toContainText('Failed');

    // Nothing but status queries, a hold, a reset, the watchdog and the request for the config.
    await expect.poll(() => cable.sent().split('?').length).toBeGreaterThan(12);
    const lines = [...cable.sent()].filter(byte => byte < '~' && !'?!\x18'.includes(byte)).join('').split('\n');
    const commands = lines.map(line => line.replace(/^@\d+,\d+:|&\w{6}$/g, '')).filter(line => line !== '');
    expect(new Set(commands)).toEqual(new Set(['$Watchdog=1', '$Pull']));
    await studio.isIn('Idle');
    await studio.axis('Y').toBe(0);
  } finally {
    await server?.stop();
    cable.close();
    await board.stop();
  }
});

test('says when the server is gone, and sends nothing when it is back', async ({ studio: { page: first, address } }) => {
  // A tab of its own, since a route stays for good.
  await first.goto('about:blank');
  const page = await first.context().newPage(), studio = new Studio(page, address);
  let reachable = true, socket: WebSocketRoute | undefined, orders: string[] = [];
  await page.routeWebSocket(/live$/, route => {
    if (!reachable) return route.close();
    const server = (socket = route).connectToServer();
    route.onMessage(message => {
      orders.push(message.toString());
      server.send(message);
    });
  });
  await studio.open('desk-arm');
  await studio.home();
  await studio.field('Speed').fill('1');
  await page.getByRole('application').focus();
  await page.keyboard.down('f');
  await studio.axis('Z').toBeLessThan(160);

  reachable = false;
  await socket!.close();
  await expect(studio.notice('Link lost')).toContainText('armctl studio does not answer');
  await studio.isIn('Offline');
  [reachable, orders] = [true, []];
  await studio.isIn('Idle');
  await studio.type('$G');
  await expect(studio.field('Serial lines')).toContainText('[GC:');
  expect(orders).toEqual(['{"type":"line","text":"$G"}']);
  await page.close();
});
