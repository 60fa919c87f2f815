"use strict";
// Each cell is an instance of the three faces of a cube that can be seen.

const RECORD = 10;
const [MISSED, UNDECIDED] = [1, 2];
const AXES = [0, 1, 2];

const VERTEX = `#version 300 es
layout(location = 0) in vec3 cell;
layout(location = 1) in vec3 slope;
layout(location = 2) in float kind;
uniform mat3 frame;
uniform vec3 counts, sides, cutAxis, edge[2];
uniform vec2 scale, pan, kept;
uniform float blend, swell;
uniform bool highlights, isLine;
out vec3 colour;

vec4 project(vec3 shares) {
  vec3 turned = ((shares - 0.5) * sides) * frame;
  return vec4(turned.xy * scale + pan, -0.5 * turned.z, 1);
}

void main() {
  if (isLine) {
    gl_Position = project(edge[gl_VertexID]);
    colour = vec3(0.72);
    return;
  }
  int axis = gl_VertexID / 6, corner = int[](0, 1, 3, 0, 3, 2)[gl_VertexID % 6];
  vec3 offset, face = vec3(0);
  face[axis] = frame[2][axis] > 0.0 ? 1.0 : -1.0;
  offset[axis] = 0.5 * face[axis];
  offset[(axis + 1) % 3] = float(corner & 1) - 0.5;
  offset[(axis + 2) % 3] = float(corner >> 1) - 0.5;
  float layer = dot(cell, cutAxis);
  bool isShown = layer >= kept.x && layer < kept.y;
  gl_Position = isShown ? project((cell + 0.5 + offset * (kind > 0.0 ? swell : 1.0)) / counts) : vec4(2, 2, 2, 1);

  vec3 surface = (slope * counts / sides) * frame, normal = face * frame;
  if (surface != vec3(0)) normal += blend * normalize(surface) * (surface.z < 0.0 ? -1.0 : 1.0);
  float light = 0.38 + 0.7 * max(dot(normalize(normal), normalize(vec3(-0.45, 0.6, 0.66))), 0.0);
  colour = mix(vec3(0.17, 0.38, 0.77), vec3(0.38, 0.77, 0.85), cell.z / counts.z);
  if (highlights) colour = kind == 1.0 ? vec3(0.92, 0.1, 0.22) : vec3(0.8, 0.82, 0.86);
  if (kind == 2.0) colour = vec3(0.94, 0.55, 0);
  colour *= light;
}`;

const FRAGMENT = `#version 300 es
precision mediump float;
in vec3 colour;
out vec4 pixel;
void main() { pixel = vec4(colour, 1); }`;

const element = (id) => document.getElementById(id);
const { dimension, counts, sides, view } = JSON.parse(element("shape").textContent);
const canvas = document.querySelector("canvas");
const labels = [...document.querySelectorAll("main [data-axis]")];
const gl = canvas.getContext("webgl2", { preserveDrawingBuffer: true });
const cells = decode(element("cells").textContent);
const program = gl && compile();
let camera;

function decode(text) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}

function count(kind) {
  let total = 0;
  for (let index = RECORD - 1; index < cells.length; index += RECORD) total += cells[index] === kind;
  return total;
}

function compile() {
  const program = gl.createProgram();
  for (const [type, source] of [[gl.VERTEX_SHADER, VERTEX], [gl.FRAGMENT_SHADER, FRAGMENT]]) {
    const shader = gl.createShader(type);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    if (!gl.getShaderParameter(shader, gl.COMPILE_STATUS)) throw new Error(gl.getShaderInfoLog(shader));
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  gl.enable(gl.DEPTH_TEST);
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(gl.ARRAY_BUFFER, cells.length ? cells : RECORD, gl.STATIC_DRAW);
  [[3, gl.UNSIGNED_SHORT, 0], [3, gl.BYTE, 6], [1, gl.UNSIGNED_BYTE, 9]].forEach(([size, type, offset], index) => {
    gl.enableVertexAttribArray(index);
    gl.vertexAttribPointer(index, size, type, false, RECORD, offset);
    gl.vertexAttribDivisor(index, 1);
  });
  return program;
}

// The directions to the right, upwards, and to the eye.
function frameOf(angles) {
  const [[cosA, sinA], [cosB, sinB]] = angles.map((angle) => (angle * Math.PI) / 180).map((angle) => [Math.cos(angle), Math.sin(angle)]);
  return [[-sinA, cosA, 0], [-cosA * sinB, -sinA * sinB, cosB], [cosA * cosB, sinA * cosB, sinB]];
}

const replaced = (point, axis, value) => point.map((part, other) => (other === axis ? value : part));

function draw() {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight];
  [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
  const frame = frameOf(camera.angles);
  const pixels = (camera.zoom * Math.min(width, height)) / (dimension === 2 ? 1.25 : 1.7);
  const uniform = (name) => gl.getUniformLocation(program, name);
  const [axis, cut] = [Number(element("axis").value), Number(element("position").value)];
  const finest = Math.max(...counts);
  gl.viewport(0, 0, canvas.width, canvas.height);
  gl.clearColor(1, 1, 1, 1);
  gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
  gl.uniformMatrix3fv(uniform("frame"), false, frame.flat());
  gl.uniform3fv(uniform("counts"), counts);
  gl.uniform3fv(uniform("sides"), sides);
  gl.uniform3fv(uniform("cutAxis"), replaced([0, 0, 0], axis, 1));
  gl.uniform2f(uniform("kept"), element("layer").checked ? cut - 1 : 0, cut);
  gl.uniform2f(uniform("scale"), (2 * pixels) / width, (2 * pixels) / height);
  gl.uniform2f(uniform("pan"), (2 * camera.pan[0]) / width, (-2 * camera.pan[1]) / height);
  gl.uniform1f(uniform("blend"), dimension === 2 ? 0 : ((16 * finest) / pixels) ** 2);
  gl.uniform1f(uniform("swell"), Math.max(1, (3 * finest) / pixels));
  gl.uniform1i(uniform("highlights"), element("missed").checked);
  gl.uniform1i(uniform("isLine"), false);
  gl.drawArraysInstanced(gl.TRIANGLES, 0, 18, cells.length / RECORD);

  const place = (shares) => {
    const [x, y] = frame.map((direction) => AXES.reduce((sum, axis) => sum + direction[axis] * (shares[axis] - 0.5) * sides[axis], 0));
    return [width / 2 + camera.pan[0] + x * pixels, height / 2 + camera.pan[1] - y * pixels];
  };
  gl.uniform1i(uniform("isLine"), true);
  AXES.slice(0, dimension).forEach((axis) => {
    const edges = [0, 1, 2, 3].map((corner) => AXES.map((other) => (other === axis ? 0.5 : (corner >> ((other + 2 - axis) % 3)) & 1)));
    for (const edge of edges) {
      gl.uniform3fv(uniform("edge"), [0, 1].flatMap((end) => replaced(edge, axis, end)));
      gl.drawArraysInstanced(gl.LINES, 0, 2, 1);
    }
    label(axis, edges, place);
  });
  hideOverlaps();
}

// Where two axes meet there is room for one label. The names of the axes come first.
function hideOverlaps() {
  const shown = labels.filter((text) => !text.hidden).sort((left, right) => (right.tagName === "I") - (left.tagName === "I"));
  const taken = [];
  for (const [text, box] of shown.map((text) => [text, text.getBoundingClientRect()])) {
    const meets = (other) => box.left < other.right + 4 && other.left < box.right + 4 && box.top < other.bottom && other.top < box.bottom;
    text.hidden = taken.some(meets);
    if (!text.hidden) taken.push(box);
  }
}

// Labels go along the edge that is furthest out, downwards or else to the left.
function label(axis, edges, place) {
  const [from, to] = [0, 1].map((end) => place(replaced(edges[0], axis, end)));
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  let normal = [(to[1] - from[1]) / length, (from[0] - to[0]) / length];
  if (normal[1] - 0.1 * normal[0] < 0) normal = normal.map((part) => -part);
  const reach = (edge) => place(edge).reduce((sum, part, index) => sum + part * normal[index], 0);
  const edge = edges.reduce((best, other) => (reach(other) > reach(best) ? other : best));
  for (const text of labels.filter((text) => Number(text.dataset.axis) === axis)) {
    const [x, y] = place(replaced(edge, axis, Number(text.dataset.share)));
    const distance = text.tagName === "I" ? 52 : 20;
    text.hidden = length < 90;
    Object.assign(text.style, { left: `${x + distance * normal[0]}px`, top: `${y + distance * normal[1]}px` });
  }
}

function move(dx, dy, pans) {
  if (pans) camera.pan = [camera.pan[0] + dx, camera.pan[1] + dy];
  else camera.angles = [camera.angles[0] - 0.4 * dx, Math.max(-90, Math.min(90, camera.angles[1] + 0.4 * dy))];
  draw();
}

// The point under `centre`, which is counted from the middle of the canvas, stays where it is.
function zoom(factor, centre = [0, 0]) {
  const zoom = Math.max(0.3, Math.min(2000, camera.zoom * factor));
  camera.pan = camera.pan.map((part, index) => centre[index] + ((part - centre[index]) * zoom) / camera.zoom);
  camera.zoom = zoom;
  draw();
}

function uncut() {
  element("position").max = counts[element("axis").value];
  element("position").value = element("position").max;
}

function reset() {
  camera = { angles: view, zoom: 1, pan: [0, 0] };
  element("missed").checked = element("layer").checked = false;
  element("axis").value = dimension - 1;
  uncut();
  draw();
}

function listen() {
  const pointers = new Map();
  canvas.onpointerdown = (event) => {
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, event);
  };
  canvas.onpointerup = canvas.onpointercancel = (event) => pointers.delete(event.pointerId);
  canvas.onpointermove = (event) => {
    const last = pointers.get(event.pointerId);
    if (!last) return;
    const other = [...pointers.values()].find((other) => other !== last);
    const gap = (finger) => Math.hypot(finger.x - other.x, finger.y - other.y) + 1;
    pointers.set(event.pointerId, event);
    if (other) zoom(gap(event) / gap(last));
    else move(event.x - last.x, event.y - last.y, event.shiftKey || dimension === 2);
  };
  canvas.onwheel = (event) => {
    event.preventDefault();
    zoom(Math.exp(-event.deltaY / 600), [event.offsetX - canvas.clientWidth / 2, event.offsetY - canvas.clientHeight / 2]);
  };
  canvas.onkeydown = (event) => {
    const step = { ArrowLeft: [-15, 0], ArrowRight: [15, 0], ArrowUp: [0, -15], ArrowDown: [0, 15] }[event.key];
    if (step) move(...step, event.shiftKey || dimension === 2);
    if (event.key === "+" || event.key === "-") zoom(event.key === "+" ? 1.2 : 1 / 1.2);
  };
  document.forms[0].oninput = (event) => {
    if (event.target.id === "axis") uncut();
    draw();
  };
  document.forms[0].onreset = (event) => {
    event.preventDefault();
    reset();
  };
  window.onresize = draw;
}

labels.filter((text) => text.tagName === "I").forEach((name, axis) => element("axis").add(new Option(name.textContent, axis)));
const undecided = count(UNDECIDED);
element("missed-text").textContent = `Highlight the ${count(MISSED)} cells that signs miss`;
element("status").textContent = gl
  ? `${cells.length / RECORD - undecided} cells` + (undecided ? `, and ${undecided} undecided in orange` : "")
  : "This viewer needs WebGL 2, which the browser does not offer.";
if (gl) {
  listen();
  reset();
}
