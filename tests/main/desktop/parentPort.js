// Gives a forked Node process the `parentPort` of Electron's utility processes, which queues until it is listened to.
process.parentPort = {
  postMessage: (message) => process.send(message),
  on: (_name, listener) => process.on('message', (data) => listener({ data })),
};
