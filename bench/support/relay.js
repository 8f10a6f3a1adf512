// The least that can carry a datagram to a WebSocket: it decodes, evaluates and records nothing.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { WebSocketServer } from 'ws';

const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
await once(server, 'listening');
const udp = createSocket('udp4', (packet) => server.clients.forEach((client) => client.send(packet)));
await once(udp.bind(0, '127.0.0.1'), 'listening');
process.on('disconnect', () => process.exit());
console.log(JSON.stringify({ url: `ws://127.0.0.1:${server.address().port}`, port: udp.address().port }));
