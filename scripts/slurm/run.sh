#!/bin/bash
# One hsmix run on Slurm. Copy this file, edit it, and give it to sbatch.
# `hsmix submit` replaces each paragraph that starts with a name in braces.

# {resources}
#SBATCH --job-name=hsmix
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=2
#SBATCH --time=01:00:00
#SBATCH --signal=B:USR2@120
#SBATCH --open-mode=append

#SBATCH --requeue

# Slurm warns this shell alone that the walltime is near. hsmix then checkpoints and exits 75.
trap 'warned=yes; kill -USR2 $pid 2>/dev/null' USR2
# Were this shell to end on scancel, Slurm would kill hsmix before its checkpoint.
trap 'ended=yes; kill $pid 2>/dev/null' TERM

# {requeues}
max_requeues=5

# {command}
set -- hsmix run problem.yaml

# {prologue}
# module load nodejs

# A job that was submitted from an srun step inherits these, and would pass for one of its ranks.
unset SLURM_STEP_ID SLURM_STEP_NUM_TASKS

[ -z "$ended" ] || exit 75
# No srun is needed: hsmix starts its workers on all the job's nodes.
"$@" &
pid=$!
[ -z "$warned" ] || kill -USR2 $pid
while kill -0 $pid 2>/dev/null; do wait $pid; done
wait $pid
status=$?

if [ -n "$warned" ] && ((status > 2 && ${SLURM_RESTART_COUNT:-0} < max_requeues)); then
  scontrol requeue "$SLURM_JOB_ID"
fi
exit $status
