// What carries a request to the library. The page in one file has assets/file/carrier.js here.

export { carry, linkTo } from "./server.js";
