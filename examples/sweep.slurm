#!/bin/sh
# A sweep of a million points as a Slurm job array:  sbatch examples/sweep.slurm
# A task that is killed or runs out of time goes on where it was when it is submitted again.
# Once all are done:  saltus merge part-*.jsonl --out glass.jsonl --out glass.png
#SBATCH --job-name=saltus
#SBATCH --array=1-20
#SBATCH --cpus-per-task=4
#SBATCH --mem=1G
#SBATCH --time=00:30:00
#SBATCH --requeue

# SHARDS must match the array above. It is not read from Slurm, so that single tasks can be rerun.
SHARDS=20
# Java sizes its heap by the whole node unless told, and needs about 300 MB beside it.
export SALTUS_JAVA_OPTIONS=-Xmx600m
saltus sweep glass --over a1=-8:-2:"${SIDE:-1000}" --over b1=8:14:"${SIDE:-1000}" --samples 16 \
  --threads "$SLURM_CPUS_PER_TASK" --shard "$SLURM_ARRAY_TASK_ID/$SHARDS" \
  --resume --out "part-$SLURM_ARRAY_TASK_ID.jsonl"
