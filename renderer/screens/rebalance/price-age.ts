import { computed, shallowRef, watch, type Ref } from 'vue';
import type { PriceAge } from '../../../core/trading/price-age.ts';
import type { StoredTradeList } from '../../../service/api.ts';
import { messageOf } from '../../format.ts';
import { api } from '../../stores/api.ts';

type Remarks = Partial<Pick<PriceAge, 'summary' | 'warning'>>;

/** How old a list's prices are today. It is asked again after each edit, and what was known stays meanwhile. */
export function usePriceAge(list: () => StoredTradeList): Readonly<Ref<Remarks>> {
  const known = shallowRef<Remarks & { id: number }>();
  watch(
    list,
    async (asked) => {
      const age = await api
        .call('priceAge', { tradeListId: asked.id })
        .catch((error) => ({ warning: `The age of the prices could not be checked. ${messageOf(error)}` }));
      if (asked === list()) known.value = { ...age, id: asked.id };
    },
    { immediate: true },
  );
  return computed(() => (known.value?.id === list().id ? known.value : {}));
}
