// Prints the stage as a tree.
function outline(item, depth) {
  print(`${'  '.repeat(depth)}${item.name} (${item.type})`);
  for (const child of item.children) outline(child, depth + 1);
}
for (const item of items()) {
  if (!item.parent) outline(item, 0);
}
