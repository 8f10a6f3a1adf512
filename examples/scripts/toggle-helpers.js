// Hides or shows all nulls and the motion paths together. Bind "RunScript toggle-helpers" to a key or a button.
const show = !command('GetStudio').showMotionPaths;
command('ShowMotionPaths', show);
for (const item of items()) {
  if (item.type === 'null') command('ItemVisibility', show, item.name);
}
