<script setup lang="ts">
import type { ComplianceStatus } from '../../core/mandate/check.ts';
import Status from './Status.vue';
import { COMPLIANCE } from './compliance.ts';

defineProps<{ status: ComplianceStatus; binding?: boolean }>();
</script>

<template>
  <Status v-if="binding && status === 'compliant'" tone="info">At limit</Status>
  <Status v-else :tone="COMPLIANCE[status].tone">{{ COMPLIANCE[status].word }}</Status>
</template>
