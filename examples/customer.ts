export interface Customer {
  name: string
  email: string
  age: number
  city: string
}
