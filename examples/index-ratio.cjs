// A rule: the last advice, moved by part of the latest change in the index.
module.exports = {
  settings: { gain: 0.5, years: 3 },
  needs: ['index'],
  advise({ data, lastAdvice }, { gain, years }) {
    if (new Set(data.index.map((row) => row.index)).size > 1) throw new Error('there is more than one index');
    const values = data.index.map((row) => row.value);
    if (values.length < 2 * years) throw new Error('the index is too short');
    const total = (part) => part.reduce((sum, value) => sum + value);
    const ratio = total(values.slice(-years)) / total(values.slice(-2 * years, -years));
    return lastAdvice * ratio ** gain;
  },
};
