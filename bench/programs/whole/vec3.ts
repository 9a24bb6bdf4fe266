export class Vec3 {
  declare x: number
  declare y: number
  declare z: number
  constructor(x: number, y: number, z: number) {
    this.x = x
    this.y = y
    this.z = z
  }
  add(other: Vec3) {
    return new Vec3(this.x + other.x, this.y + other.y, this.z + other.z)
  }
  sub(other: Vec3) {
    return new Vec3(this.x - other.x, this.y - other.y, this.z - other.z)
  }
  mul(other: Vec3 | number) {
    return typeof other === 'number'
      ? new Vec3(this.x * other, this.y * other, this.z * other)
      : new Vec3(this.x * other.x, this.y * other.y, this.z * other.z)
  }
  scale(k: number) {
    return new Vec3(k * this.x, k * this.y, k * this.z)
  }
  div(k: number) {
    return new Vec3(this.x / k, this.y / k, this.z / k)
  }
  neg() {
    return new Vec3(-this.x, -this.y, -this.z)
  }
  dot(other: Vec3) {
    return this.x * other.x + this.y * other.y + this.z * other.z
  }
  norm() {
    return Math.sqrt(this.dot(this))
  }
}

export const vec3 = (x: number, y: number, z: number) => new Vec3(x, y, z)
