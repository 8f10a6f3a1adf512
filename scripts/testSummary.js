/** Sums Vitest's and Playwright's JSON reports. A runner that failed outside any test counts as one failure. */
export function summarise(vitest, playwright) {
  const tests = vitest.report?.testResults.flatMap((file) => file.assertionResults) ?? [];
  const count = (status) => tests.filter((test) => test.status === status).length;
  const { expected = 0, unexpected = 0, flaky = 0, skipped = 0 } = playwright.report?.stats ?? {};
  const failures = (runner, counted) => counted || (runner.succeeded && runner.report ? 0 : 1);
  return {
    passed: count('passed') + expected,
    failed: failures(vitest, count('failed')) + failures(playwright, unexpected + flaky),
    skipped: tests.length - count('passed') - count('failed') + skipped,
  };
}
