// Slates the next shot of a scene, and remembers each scene's count: RunScript next-shot 12A
const scene = args[0] ?? recall('scene', '1');
const shot = recall(`shots of ${scene}`, 0) + 1;
command('Slate', scene, shot);
store('scene', scene);
store(`shots of ${scene}`, shot);
print(`Scene ${scene}, shot ${shot}`);
