#!/bin/bash
# Shows whether hsmix can use the nodes of a Slurm job. Give it to sbatch from the folder
# that your runs will be in, and read slurm-<job id>.out.

#SBATCH --job-name=hsmix-probe
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=2
#SBATCH --time=00:05:00

# module load nodejs

exec hsmix probe
