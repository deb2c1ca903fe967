import { createCipheriv, createDecipheriv, createHmac, hkdfSync, randomBytes, scryptSync } from "node:crypto";
import type { Sealed } from "../store/index.js";

const FORMAT = 1;
const [NONCE, TAG] = [12, 16];
const BODY = 1 + NONCE + TAG;

/** Encrypts what is stored, with AES-256-GCM, and signs what the host must recognise again. */
export class Vault {
  readonly #sealing: Buffer;
  readonly #signing: Buffer;
  #nonces = Buffer.alloc(0);

  /** `secret` may be a phrase that a person chose, so it is stretched. */
  constructor(secret: string, salt: string) {
    const master = scryptSync(secret, salt, 32);
    const derive = (purpose: string): Buffer => Buffer.from(hkdfSync("sha256", master, "", purpose, 32));
    [this.#sealing, this.#signing] = [derive("seal"), derive("sign")];
  }

  /** `place` says where it is stored. It opens only there, so no secret can be moved to a row that shows it. */
  seal(value: unknown, place: string): Sealed {
    const nonce = this.#newNonce();
    const cipher = createCipheriv("aes-256-gcm", this.#sealing, nonce).setAAD(Buffer.from(place));
    const body = [cipher.update(JSON.stringify(value), "utf8"), cipher.final()];
    return Buffer.concat([Buffer.of(FORMAT), nonce, cipher.getAuthTag(), ...body]);
  }

  open(sealed: Sealed, place: string): unknown {
    const decipher = createDecipheriv("aes-256-gcm", this.#sealing, sealed.subarray(1, 1 + NONCE));
    decipher.setAAD(Buffer.from(place)).setAuthTag(sealed.subarray(1 + NONCE, BODY));
    const text = decipher.update(sealed.subarray(BODY)).toString();
    decipher.final();
    return JSON.parse(text);
  }

  /** Only the key's owner can make it, and it tells nothing of `text`. */
  sign(purpose: string, text = ""): string {
    return createHmac("sha256", this.#signing).update(`${purpose}\0${text}`).digest("base64url");
  }

  /** Asking for random bytes costs as much as the encryption, however few they are. */
  #newNonce(): Buffer {
    if (this.#nonces.length === 0) this.#nonces = randomBytes(NONCE * 256);
    const nonce = this.#nonces.subarray(0, NONCE);
    this.#nonces = this.#nonces.subarray(NONCE);
    return nonce;
  }
}
