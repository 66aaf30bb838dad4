#include "experiments/bench/bench.h"

#include <math.h>

static const double JOB_SECONDS = 20;

const ovs_section ovs_sections[OVS_SECTIONS] = {
    {"table2", "Table 2 of the paper", ovs_bench_table2},
    {"error", "Error against time", ovs_bench_error},
    {"fourier", "Time to equal error, against the Fourier solver", ovs_bench_fourier},
    {"threads", "Thread scaling", ovs_bench_threads},
    {"growth", "Growth with the mesh", ovs_bench_growth},
    {"memory", "Peak memory", ovs_bench_memory},
    {"kernels", "Kernels against memory bandwidth", ovs_bench_kernels},
};

static bool relay_progress(void *context, double fraction) {
  (void)fraction;
  const ovs_bench *bench = context;
  return ovs_progress_report(bench->progress, bench->fraction);
}

ovs_status ovs_bench_run(ovs_bench *bench, const ovs_section *section, ovs_error *error) {
  bench->section = section->name;
  bench->relay = (ovs_progress){relay_progress, bench};
  ovs_bench_part(bench, 0, 1);
  const ovs_status status = section->run(bench, error);
  if (status == OVS_FAILED && !bench->fault.message[0])
    ovs_error_set(&bench->fault, "%s: %s", section->name, error->message);
  return status == OVS_FAILED ? OVS_OK : status;
}

void ovs_bench_part(ovs_bench *bench, size_t index, size_t count) {
  bench->fraction = bench->from = (double)index / (double)count;
  bench->to = (double)(index + 1) / (double)count;
}

void ovs_bench_fault(ovs_bench *bench, ovs_timing *row, const char *cause) {
  row->wrong = true;
  if (!bench->fault.message[0])
    ovs_error_set(&bench->fault, "%s: %s: %s", row->section, row->name, cause);
}

static ovs_status run_trial(void *trial, ovs_rung *rung, ovs_error *error) {
  return ovs_trial_run(trial, rung, error);
}

ovs_job ovs_trial_job(ovs_timing *row, ovs_trial *trial, double tolerance) {
  return (ovs_job){.row = row, .run = run_trial, .context = trial, .tolerance = tolerance};
}

static ovs_status check_answers(ovs_job *job, const ovs_rung *rung, ovs_error *error) {
  if (!(rung->error <= job->tolerance))
    return OVS_FAIL(error, OVS_FAILED, "the error is %.2e, above the %.2e allowed", rung->error,
                    job->tolerance);
  for (int k = 0; k < OVS_MAX_ANSWERS; k++) {
    if (job->row->count > 1 && rung->answers[k] != job->answers[k])
      return OVS_FAIL(error, OVS_FAILED, "a repeat gave another answer");
    job->answers[k] = rung->answers[k];
  }
  return OVS_OK;
}

static ovs_status record(ovs_job *job, const ovs_rung *rung, ovs_error *error) {
  ovs_timing *row = job->row;
  double sample = rung->seconds;
  if (row->unit == OVS_NANOSECONDS)
    sample = 1e9 * rung->seconds / job->work;
  else if (row->unit == OVS_GIGABYTES_A_SECOND)
    sample = 1e-9 * job->work / rung->seconds;
  if (!(sample > 0 && isfinite(sample)))
    return OVS_FAIL(error, OVS_FAILED, "the run did no work that could be timed");
  row->samples[row->count++] = sample;
  row->busy = fmax(0.01, fmin(row->busy, rung->busy));
  row->size = rung->size;
  row->steps = rung->steps;
  row->error = rung->error;
  job->spent += rung->seconds;
  return check_answers(job, rung, error);
}

static ovs_status take_sample(ovs_bench *bench, ovs_job *job, ovs_error *error) {
  if (!ovs_progress_report(bench->progress, bench->fraction))
    return OVS_FAIL(error, OVS_STOPPED, "stopped on request");
  ovs_rung rung = {0};
  ovs_error cause;
  ovs_status status = job->run(job->context, &rung, &cause);
  if (status == OVS_STOPPED)
    return OVS_FAIL(error, status, "stopped on request");
  if (status == OVS_OK)
    status = record(job, &rung, &cause);
  if (status != OVS_OK)
    ovs_bench_fault(bench, job->row, cause.message);
  return OVS_OK;
}

ovs_status ovs_bench_rounds(ovs_bench *bench, ovs_job *jobs, size_t count, ovs_error *error) {
  for (int round = 0; round < bench->repeats; round++) {
    bench->fraction = bench->from + (bench->to - bench->from) * round / bench->repeats;
    for (ovs_job *job = jobs; job < jobs + count; job++)
      if (!job->row->wrong && job->spent < JOB_SECONDS)
        OVS_TRY(take_sample(bench, job, error));
  }
  return OVS_OK;
}
