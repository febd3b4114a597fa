import { createSimulation } from 'bowshock';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { color, mix, positionLocal, texture, transformNormalToView, uv, vec2, vec3 } from 'three/tsl';
import * as THREE from 'three/webgpu';

const CELLS = 128;
const canvas = document.querySelector('canvas') as HTMLCanvasElement;
const report = (text: unknown): void => document.querySelector('#status')?.replaceChildren(String(text));

async function run(): Promise<void> {
  const device = await (await navigator.gpu?.requestAdapter())?.requestDevice();
  if (!device) return report('This example needs WebGPU.');
  void device.lost.then(({ message }) => report(`The GPU device was lost. ${message}`));
  const simulation = await createSimulation(
    {
      equation: { name: 'shallow-water', g: 1 },
      grid: { cells: [CELLS, CELLS], lower: [-1, -1], upper: [1, 1] },
      initial: { h: '0.3 + 0.5 * exp(-30 * hypot(x + 0.3, y - 0.2)^2)' },
      boundaries: 'wall',
      time: { end: 10, cfl: 0.6 },
    },
    { device },
  );
  const stepper = await simulation.gpuStepper();
  const depth = await simulation.gpuField('h', { texture: 'rgba16float' });

  // three.js samples the solver's texture where it is.
  const map = Object.assign(new THREE.ExternalTexture(depth.texture), { minFilter: THREE.LinearFilter });
  const depthAt = (dx: number, dy: number): THREE.Node<'float'> => texture(map, uv().add(vec2(dx, dy).div(CELLS))).r;
  const slope = vec2(depthAt(-1, 0).sub(depthAt(1, 0)), depthAt(0, -1).sub(depthAt(0, 1))).mul(CELLS / 4);
  const material = new THREE.MeshPhongNodeMaterial({ shininess: 80, specular: 0x667788, side: THREE.DoubleSide });
  material.positionNode = vec3(positionLocal.xy, depthAt(0, 0).sub(0.3));
  material.normalNode = transformNormalToView(vec3(slope, 1).normalize());
  material.colorNode = mix(color(0x0b4f9c), color(0x9be7ff), depthAt(0, 0).smoothstep(0.27, 0.45));
  const water = new THREE.Mesh(new THREE.PlaneGeometry(2, 2, CELLS - 1, CELLS - 1), material).rotateX(-Math.PI / 2);

  const sun = new THREE.DirectionalLight(0xffffff, 2.5);
  sun.position.set(-2, 2, -1);
  const scene = new THREE.Scene().add(water, sun, new THREE.AmbientLight(0xffffff, 0.8));
  const camera = new THREE.PerspectiveCamera(32, 16 / 10);
  camera.position.set(2.1, 2.1, 2.7);
  new OrbitControls(camera, canvas).update();
  const renderer = await new THREE.WebGPURenderer({ canvas, device }).init();
  renderer.setSize(canvas.clientWidth * devicePixelRatio, canvas.clientHeight * devicePixelRatio, false);

  const addDrop = async ({ offsetX, offsetY }: MouseEvent): Promise<void> => {
    const ray = new THREE.Raycaster();
    const pointer = new THREE.Vector2((2 * offsetX) / canvas.clientWidth - 1, 1 - (2 * offsetY) / canvas.clientHeight);
    ray.setFromCamera(pointer, camera);
    const place = ray.intersectObject(water)[0]?.uv;
    if (!place) return;
    const { data } = await simulation.read('h');
    const gap = (cell: number): number => Math.hypot((cell % CELLS) / CELLS - place.x, cell / CELLS ** 2 - place.y);
    await simulation.write({ h: data.map((h, cell) => h + 0.3 * Math.exp(-400 * gap(cell) ** 2)) });
  };
  canvas.addEventListener('click', (event) => void addDrop(event).catch(report));

  for (;;) {
    const encoder = device.createCommandEncoder();
    stepper.encode(encoder, 1);
    depth.encode(encoder);
    device.queue.submit([encoder.finish()]);
    renderer.render(scene, camera);
    // Waiting for the step keeps a slow device from falling behind, and brings up any failure.
    await Promise.all([stepper.sync(), new Promise(requestAnimationFrame)]);
    report(`t = ${simulation.time.toFixed(2)}`);
  }
}

run().catch(report);
