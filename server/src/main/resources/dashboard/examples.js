// Made-up task files for the form. They are sent and read just as an upload is.

/**
 * @typedef {object} Example
 * @property {string} name
 * @property {string} about
 * @property {Record<string, string>} settings Values for the form's fields.
 * @property {() => string} csv
 */

const HEADER = "id,workload,parallelism,deadline,value";

const TRAINING = `${HEADER}
fraud-model,190,20,14,1500
search-embeddings,260,16,22,1100
ranker-refresh,210,24,20,1400
speech-finetune,330,14,34,1250
image-captions,150,12,30,520
eval-suite,72,12,10,600
translation-distil,340,20,44,1300
tokenizer-sweep,120,8,40,330
forecast-backtest,170,18,48,640
safety-classifier,140,10,28,900
data-dedupe,130,24,36,380
vision-pretrain,620,32,48,1700
ablation-grid,280,28,26,560
demo-video,96,8,8,450
log-clustering,110,6,46,310
nightly-regression,90,16,42,480
`;

/**
 * The same tasks each time: Park and Miller's generator, from a fixed seed.
 * @param {number} count
 * @param {(draw: (low: number, high: number) => number) => number[]} task
 */
function generated(count, task) {
  let state = 2026;
  /** @type {(low: number, high: number) => number} */
  const draw = (low, high) => {
    state = (state * 48271) % 2147483647;
    return low + (state % (high - low + 1));
  };
  return [HEADER, ...Array.from({ length: count }, (_, i) => [`job-${i + 1}`, ...task(draw)])].join(
    "\n",
  );
}

/** @type {Example[]} */
export const EXAMPLES = [
  {
    name: "GPU training queue",
    about: "16 jobs want 48 GPUs. Which are worth running?",
    settings: { goal: "MAXIMIZE_VALUE", machines: "48", slot: "15m", start: "09:00" },
    csv: () => TRAINING,
  },
  {
    name: "A search to watch",
    about: "The classic dynamic program, task by task.",
    settings: {
      goal: "MAXIMIZE_VALUE",
      machines: "64",
      algorithm: "ALGORITHM_CLASSIC_DP",
      "time-limit": "2m",
    },
    csv: () =>
      generated(300, (draw) => {
        const workload = draw(200, 3000);
        return [workload, draw(8, 24), 4500, Math.round((workload * draw(60, 140)) / 100)];
      }),
  },
  {
    name: "An overbooked night",
    about: "No schedule meets every deadline. See the proof.",
    settings: { goal: "MEET_DEADLINES", machines: "48", slot: "15m", start: "20:00" },
    csv: () =>
      TRAINING.replace(
        /^(vision-pretrain|demo-video|translation-distil|forecast-backtest).*\n/gm,
        "",
      ),
  },
  {
    name: "A day on a large cluster",
    about: "15,000 jobs, most of them small.",
    settings: { goal: "MAXIMIZE_VALUE", machines: "2000", slot: "1m", start: "00:00" },
    csv: () =>
      generated(15_000, (draw) => {
        const large = draw(1, 400) === 1;
        const parallelism = large ? draw(60, 240) : draw(1, 8);
        const minutes = large ? draw(90, 400) : draw(2, 70);
        const workload = parallelism * minutes;
        return [
          workload,
          parallelism,
          draw(minutes, 1440),
          Math.ceil((workload * draw(large ? 9 : 4, 16)) / 10),
        ];
      }),
  },
];
