import { describe, expect, it } from 'vitest';
import { ref } from 'vue';
import { createQueue, useResource } from '../../renderer/stores/resource.ts';

const turn = () => new Promise((resolve) => setTimeout(resolve));

describe('a resource', () => {
  it("never shows one fund's answer under another", async () => {
    const fund = ref(1);
    const answers = { 1: Promise.withResolvers(), 2: Promise.withResolvers() };
    const resource = useResource(
      () => fund.value,
      (key) => answers[key].promise,
    );
    fund.value = 2;
    answers[2].resolve('second');
    await turn();
    answers[1].resolve('first');
    resource.put(1, 'first, edited');
    await turn();
    expect(resource.value).toBe('second');
    fund.value = 1;
    expect(resource.value).toBeUndefined();
  });
});

describe('the queue of saves', () => {
  it('keeps its order, and goes on after a failure', async () => {
    const queue = createQueue();
    const order = [];
    const failed = queue.run(() => turn().then(() => Promise.reject(new Error(`refused ${order.push('slow')}`))));
    const next = queue.run(async () => order.push('quick'));
    await expect(failed).rejects.toThrow('refused');
    await next;
    expect([order, queue.waiting.value]).toEqual([['slow', 'quick'], 0]);
  });
});
