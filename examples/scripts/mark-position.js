// Leaves a null where a tracker is now: RunScript mark-position PS3_Gem0 XYZ
const [device, track = 'XYZ'] = args;
if (!device) throw new Error('Name a device.');
const position = tracks(device)[track];
if (!Array.isArray(position)) throw new Error(`${device} has sent no position as ${track}.`);

const taken = new Set(items().map((item) => item.name.toLowerCase()));
let number = 1;
while (taken.has(`mark ${number}`)) number++;
command('AddNull', `Mark ${number}`);
command('Position', ...position);
