import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { readCheckpoint } from '../../../host/node/files.js';
import { COMMAND, bowshock, readJson } from '../../support/command.js';
import { mpirun, startMpirun } from '../../support/mpirun.js';
import { folderWith, python, resultsIn } from '../run/folders.js';

const RUN = ['run', 'case.json', '--out', 'out', '--backend', 'reference'];

const tunnel = {
  equation: 'euler',
  grid: { cells: [40, 11], lower: [-4, -0.55], upper: [4, 0.55] },
  freestream: { mach: 2, angle: 10 },
  boundaries: { x: ['freestream', 'outflow'], y: 'periodic' },
  bodies: [{ shape: 'circle', center: [0, 0], radius: 0.35 }],
  scheme: 'rusanov',
  guard: false,
  measure: { probes: { nose: [-0.6, 0.05], across: { from: [-1, -0.5], to: [-1, 0.5] } } },
  time: { steps: 12 },
  output: { every: 0.08, fields: ['rho'], formats: ['npy', 'vtk', 'csv'] },
};

/** It would run for hours. */
const endless = {
  equation: 'burgers',
  grid: { cells: [300] },
  initial: { u: '2 + sin(2 * pi * x)' },
  boundaries: 'periodic',
  scheme: 'lax-friedrichs',
  time: { steps: 1e9 },
  output: { formats: ['npy'] },
};

const errorsIn = (stderr: string) => stderr.split('\n').filter((line) => /^(Error|The run failed)/.test(line));

const READ_VTK = `
import json, numpy as np, xml.etree.ElementTree as tree
from vtkmodules.vtkIOXML import vtkXMLGenericDataObjectReader
from vtkmodules.util.numpy_support import vtk_to_numpy
def read(file):
    reader = vtkXMLGenericDataObjectReader()
    reader.SetFileName(file)
    reader.Update()
    mesh = reader.GetOutput()
    return dict(kind=mesh.GetClassName(), bounds=mesh.GetBounds(), time=mesh.GetFieldData().GetArray('TimeValue').GetValue(0),
        rho=vtk_to_numpy(mesh.GetCellData().GetArray('rho')).tolist())
print(json.dumps({run: [read(run + '/' + entry.get('file')) for entry in tree.parse(run + '/frames.pvd').iter('DataSet')]
    for run in ['out', 'alone']}))`;

it('a run goes from three ranks to one process to two ranks, and writes the files of one that never stopped', async () => {
  const at = folderWith({ 'case.json': tunnel });
  const goOn = (steps: number) => ['resume', 'out', '--set', `time.steps=${steps}`];
  const statuses = [
    await bowshock(at(), [...RUN, '--out', 'alone']),
    await mpirun(at(), 3, [COMMAND, ...RUN, '--mpi', '--set', 'time.steps=4']),
    await bowshock(at(), goOn(8)),
    await mpirun(at(), 2, [COMMAND, ...goOn(12), '--mpi', '--threads', '9999']),
  ];
  for (const { status, stderr } of statuses) expect(status, stderr).toBe(0);
  expect(statuses[3].stderr).toMatch(/Warning: (--threads 9999 is more than a rank has cores|there are more ranks)/);
  expect(statuses[3].stderr.match(/Going on from step 8/g)).toHaveLength(1);

  const [shared, alone] = ['out', 'alone'].map((folder) => resultsIn(at(folder)));
  const common = Object.keys(alone).filter((name) => !/vti$|pvd$|forces|bowshock-files/.test(name));
  expect(common).toEqual(expect.arrayContaining(['final/surface.csv', 'final/line-across.csv', 'history.csv']));
  for (const name of common) expect(shared[name], name).toBe(alone[name]);
  expect(readdirSync(at('out/final')).filter((name) => /vti$/.test(name))).toEqual([
    'fields-0000.vti',
    'fields-0001.vti',
    'fields.pvti',
  ]);
  const series = python(at(), READ_VTK);
  expect(series.alone.length).toBeGreaterThan(2);
  expect(series.out).toEqual(series.alone);

  const [summary, expected] = ['out', 'alone'].map((folder) => readJson(at(folder, 'summary.json')));
  const { time, frames, stagnation, probes, forces } = expected;
  expect(summary).toMatchObject({ ranks: 2, time, frames, stagnation, probes });
  expect(summary.forces.dragCoefficient).toBeCloseTo(forces.dragCoefficient, 12);
  const [saved, whole] = await Promise.all(
    ['out', 'alone'].map((run) => readCheckpoint(at(run, 'checkpoint.bowshock'))),
  );
  expect([saved.arrays, saved.moment]).toEqual([whole.arrays, whole.moment]);
});

it('ranks keep out of a folder that is in use, hold it themselves, and spare a file with the name of a piece', async () => {
  const at = folderWith({ 'case.json': endless, 'out/final/fields-0001.vti': 'mine' });
  const shared = [COMMAND, ...RUN, '--mpi', '--force'];
  const clash = await mpirun(at(), 2, [...shared, '--set', 'output.formats=vtk']);
  expect([clash.status, errorsIn(clash.stderr)]).toEqual([
    2,
    [expect.stringMatching(/fields-0001\.vti is not a file/)],
  ]);
  const first = startMpirun(at(), ['-n', '2', process.execPath, ...shared]);
  while (!existsSync(at('out/checkpoint.bowshock')) && first.child.exitCode === null) await setTimeout(10);
  const second = await mpirun(at(), 2, shared).finally(() => first.child.kill('SIGUSR2'));
  expect([second.status, errorsIn(second.stderr)]).toEqual([2, [expect.stringMatching(/out is in use by/)]]);
  expect((await first.ended).status).toBe(130);
  expect(readFileSync(at('out/final/fields-0001.vti'), 'utf8')).toBe('mine');
});

describe('a failure ends all ranks with one message', () => {
  it('if a state is not admissible in the rows of one', async () => {
    const initial = { rho: 1, u: 'x < 0.8 ? -9 : 9', p: 0.1 };
    const at = folderWith({
      'case.json': { ...endless, equation: 'euler', initial, scheme: 'richtmyer', guard: false },
    });
    const { status, stderr } = await mpirun(at(), 2, [COMMAND, ...RUN, '--mpi']);
    expect([status, errorsIn(stderr)]).toEqual([3, [expect.stringMatching(/p became negative at x = 0\.798/)]]);
    const { error, steps } = readJson(at('out/summary.json'));
    expect(error.cell[0]).toBeGreaterThan(150);
    expect((await readCheckpoint(at('out/checkpoint.bowshock'))).moment.steps).toBe(steps);
  });

  it('if only one cannot write', async () => {
    const at = folderWith({ 'case.json': endless });
    await bowshock(at(), [...RUN, '--set', 'time.steps=2']);
    const checkpoint = readFileSync(at('out/checkpoint.bowshock'));
    // The second rank has a disk of its own, with a copy of the run.
    const elsewhere = folderWith({ 'out/checkpoint.bowshock': checkpoint });
    const rank = ['-n', '1', process.execPath, COMMAND, 'resume', 'out', '--mpi', '--set', 'time.steps=99'];
    const { status, stderr } = await startMpirun(at(), [...rank, ':', '--wdir', elsewhere(), ...rank]).ended;
    expect([status, errorsIn(stderr)]).toEqual([
      3,
      [expect.stringMatching(/on rank 1 .*cannot write out.checkpoint.bowshock: .* Use a disk that all share/)],
    ]);
    expect(readFileSync(at('out/checkpoint.bowshock'))).toEqual(checkpoint);
    expect(readJson(at('out/summary.json')).status).toBe('failed');
    expect(readdirSync(at('out')).filter((name) => name.endsWith('.part'))).toEqual([]);
  });

  it('if one gets a signal or is killed, and what they leave resumes to the same result', async () => {
    const at = folderWith({ 'case.json': endless });
    const stepsSaved = async () =>
      existsSync(at('out/checkpoint.bowshock'))
        ? (await readCheckpoint(at('out/checkpoint.bowshock'))).moment.steps
        : 0;
    const telling = ['sh', '-c', 'echo $OMPI_COMM_WORLD_RANK:$$; exec "$@"', 'sh', process.execPath, COMMAND];
    async function stopWith(signal, args: string[]) {
      const before = await stepsSaved();
      const { child, output, ended } = startMpirun(at(), ['-n', '2', ...telling, ...args, '--mpi']);
      onTestFinished(() => void child.kill());
      while ((await stepsSaved()) === before && child.exitCode === null) await setTimeout(50);
      process.kill(Number(/1:(\d+)/.exec(output.stdout)[1]), signal);
      return ended;
    }
    const stopped = await stopWith('SIGTERM', [...RUN, '--checkpoint-every', '0.001']);
    expect([stopped.status, stopped.stderr.match(/interrupted/g)]).toEqual([130, ['interrupted']]);
    expect(readJson(at('out/summary.json'))).toMatchObject({ status: 'interrupted', steps: await stepsSaved() });
    expect((await stopWith('SIGKILL', ['resume', 'out'])).status).toBe(137);

    const end = ['--set', `time.steps=${(await stepsSaved()) + 5}`];
    await bowshock(at(), ['resume', 'out', ...end]);
    await bowshock(at(), [...RUN, '--out', 'alone', ...end]);
    expect(resultsIn(at('out'))).toEqual(resultsIn(at('alone')));
  });
});

it('without --mpi, each process solves its own case, and one warns', async () => {
  const at = folderWith({});
  const copy = (name: string) => ['-n', '1', process.execPath, COMMAND, 'run', name, '-b', 'reference', '--out', name];
  const { status, stderr } = await startMpirun(at(), [...copy('sod'), ':', ...copy('noh1d')]).ended;
  expect([status, stderr.match(/2 processes .* add --mpi/g).length]).toEqual([0, 1]);
  for (const name of ['sod', 'noh1d']) expect(existsSync(at(`${name}/final/rho.npy`))).toBe(true);
});

describe('the usual mistakes are refused once, and nothing is written', () => {
  const rank = (...more: string[]) => ['-n', '1', process.execPath, COMMAND, ...RUN, ...more];
  it.each([
    ['two cases', rank('--mpi'), rank('--mpi', '--set', 'time.steps=1'), /the ranks differ in their case/],
    ['two back ends', rank('--mpi'), rank('--mpi', '-b', 'wasm'), /rank 0 has reference .* rank 1 has wasm/],
    ['more ranks than rows', ...Array(2).fill(rank('--mpi', '--set', 'grid.cells=[1]')), /1 cells along x are too few/],
    [
      'bad data in the rows of one rank',
      ...Array(2).fill(rank('--mpi', '--set', 'initial.u=sqrt(0.9 - x)')),
      /on rank 1 .*initial.u: the value is NaN at x = 0.90/,
    ],
  ])('%s', async (_, first, second, message) => {
    const at = folderWith({ 'case.json': endless });
    const { status, stderr } = await startMpirun(at(), [...first, ':', ...second]).ended;
    expect([status, errorsIn(stderr)]).toEqual([2, [expect.stringMatching(message)]]);
    expect(existsSync(at('out'))).toBe(false);
  });

  it('a library that is not Open MPI', async () => {
    const launched = { PMI_RANK: '0', PMI_SIZE: '2', BOWSHOCK_MPI_LIBRARY: 'libm.so.6' };
    const { status, stderr } = await bowshock(folderWith({})(), [...RUN, '--mpi'], launched);
    expect([status, stderr]).toEqual([3, expect.stringMatching(/libm.so.6 is no MPI library. .* supports Open MPI/)]);
  });
});
