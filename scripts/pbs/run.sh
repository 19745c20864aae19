#!/bin/bash
# One hsmix run on PBS. Copy this file, edit it, and give it to qsub.
# `hsmix submit` replaces each paragraph that starts with a name in braces.

# {resources}
# On Torque, the select line becomes: -l nodes=2:ppn=2
#PBS -N hsmix
#PBS -l select=2:ncpus=2:mpiprocs=2
#PBS -l walltime=01:00:00
#PBS -j oe

#PBS -V

# {command}
cd "$PBS_O_WORKDIR" || exit 1
set -- hsmix run problem.yaml

# {prologue}
# module load nodejs

# No mpiexec is needed: hsmix starts its workers on all the job's nodes.
# At the walltime it checkpoints and exits 75. Submit the job again to resume.
exec "$@"
