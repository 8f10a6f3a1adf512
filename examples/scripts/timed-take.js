// Records for some seconds, and stops even if it is cancelled: RunScript timed-take 5
if (command('GetStudio').recording) throw new Error('A take is being recorded already.');
onExit(() => {
  run('Pause');
  run('Record off');
});
run('Record on');
run('PlayForward');
const { startsIn } = command('GetStudio');
if (startsIn) wait(startsIn);
wait(value ?? 5);
