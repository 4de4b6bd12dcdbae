<script setup lang="ts">
import { NButton } from 'naive-ui';
import { useData } from '../stores/data.ts';
import { goTo } from '../stores/place.ts';
import EmptyState from './EmptyState.vue';
import Loading from './Loading.vue';

const data = useData();
</script>

<template>
  <Loading v-if="!data.model" :resource="data.resource" what="the fund's data" />
  <EmptyState v-else-if="!data.model.ready" title="There is no risk model">
    {{ data.model.reason }}
    <template #actions><NButton type="primary" @click="goTo('data')">Go to the data</NButton></template>
  </EmptyState>
  <slot v-else />
</template>
